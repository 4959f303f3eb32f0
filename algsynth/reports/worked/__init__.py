"""The bodies of reports: one module for each `view` of a result.

A view's module has:

- `body(result)`, which yields the blocks of `algsynth.reports.document` from its first section on;
- `summary(result)`, which returns the answer in a sentence or two of prose;
- optionally `answer(result)`, the few blocks that Jupyter shows in place of the whole body;
- optionally `job(result)`, which returns the name of the `algsynth` function that gives this
  result and its keyword arguments as JSON values, for the notebook to run. The default is `solve`,
  or `fit` with the result's `method` if the result is approximate.

The frame adds the title, the task as typed, the figure and the slider. It reports an undecided
result by itself, without calling the view. `blocks` and `solving` hold what views share.
"""
