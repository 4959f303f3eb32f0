"""SS dyads in space, and the platforms that five of them make."""
