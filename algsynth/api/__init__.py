"""The functions that `algsynth` exports. Each loads only the code that it needs."""
