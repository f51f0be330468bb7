"""From the seed to final clusters and to machine cells."""
