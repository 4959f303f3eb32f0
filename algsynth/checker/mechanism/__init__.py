"""Re-proves the assemblies of a given mechanism."""
