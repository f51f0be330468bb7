"""The live views: each is one bqplot figure that draws a scene."""
