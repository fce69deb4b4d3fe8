"""The tunnel benchmark behind bench/run."""
