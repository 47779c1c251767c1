"""The tramway: its car, track, bridge, stations and passengers. Heights are from the top of the rails."""
