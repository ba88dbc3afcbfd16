"""The whole lesson as one HTML file, which needs no server."""
