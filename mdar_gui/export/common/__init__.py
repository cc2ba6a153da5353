"""What several kinds of exported file are made from."""
