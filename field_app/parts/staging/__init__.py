"""Units and requests, as Transportation, Staging and a crew all work them."""
