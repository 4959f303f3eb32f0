"""The drawing that figures of every kind share."""
