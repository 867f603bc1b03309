"""What stops the build."""


class TableError(Exception):
    """A mistake in calls.txt."""
