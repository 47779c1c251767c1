"""One module per building."""
