"""The real sync code of phones and servers, in simulated time, on a network that misbehaves."""
