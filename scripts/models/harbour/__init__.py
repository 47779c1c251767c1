"""The harbour: its wharf and boats, the island's lighthouse and rocks, and the balloons' baskets."""
