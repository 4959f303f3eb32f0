"""What a linkage does once it is built: mobility, defects, positions."""
