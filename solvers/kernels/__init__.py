"""What the compiled kernels share: how they are compiled, vector registers, and threads."""
