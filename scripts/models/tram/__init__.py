"""The tramway: its car, track, bridge and stations. Heights are from the top of the rails."""
