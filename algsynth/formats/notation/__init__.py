"""How people write numbers, units and headings, and the words by which they speak of them."""
