"""RR dyads and four-bars on the sphere."""
