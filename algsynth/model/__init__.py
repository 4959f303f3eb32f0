"""What all kinds share: the task, the result, the options, and the registry of kinds."""
