"""The valley's people: skinned figures in outdoor clothes, and how they move.

They are modelled 1.76 m tall, facing +Z with their left at +X, and then scaled to each one's height.
"""
