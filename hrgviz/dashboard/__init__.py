"""The Panel page: its settings, background jobs and views."""
