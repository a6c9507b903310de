"""The engineer's schedule, from a file's bytes to specifications."""
