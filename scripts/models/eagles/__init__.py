"""A jointed bald eagle, and the story that two of them fly."""
