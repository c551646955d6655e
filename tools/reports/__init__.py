"""Runs Java notebooks and publishes them as HTML pages that need no network."""
