"""Results as text. Each module has `render(result)`, which returns lines."""
