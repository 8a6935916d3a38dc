"""Speed, and the accuracy of the defaults. Run each as `python -m benchmarks.NAME`."""
