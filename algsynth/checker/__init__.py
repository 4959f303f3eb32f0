"""Re-proves saved results with fractions and mpmath intervals. It uses no solver code."""
