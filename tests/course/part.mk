# The second half of the textbook library.
