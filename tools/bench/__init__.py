"""The benchmark behind `fairflow bench`; docs/performance.md gives its method."""
