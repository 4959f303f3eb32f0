"""Function generation: linkages whose output follows their input as wanted."""
