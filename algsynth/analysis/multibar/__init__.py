"""Any mechanism, by its loop equations: `modes` closes it, `branch` follows it with proof, and
`verdicts` finds its defects."""
