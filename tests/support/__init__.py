"""What the tests stand on: scenes in memory, real servers, a network to cut, and Chromium."""
