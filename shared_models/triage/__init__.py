"""Categories and the protocols that give them."""
