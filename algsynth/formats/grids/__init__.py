"""Cuts text, print-outs and workbooks into cells, before anything is known of their meaning."""
