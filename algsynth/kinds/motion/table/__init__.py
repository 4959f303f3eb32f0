"""Tables of poses."""
