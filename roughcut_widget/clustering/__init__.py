"""From the seed to final clusters."""
