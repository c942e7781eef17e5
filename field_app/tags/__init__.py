"""Tags: scanning, typing, finding and printing them."""
