"""A plan in the words, colours and visits that the window and every export share."""
