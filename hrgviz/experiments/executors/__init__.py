"""Where a sweep's tasks run: on `local` processes, or on the caller's `remote` executor.

Both take tasks and yield rows as they finish. `local` is a pool of `worker` processes; the
dashboard keeps one of those as its `persistent_worker`.
"""
