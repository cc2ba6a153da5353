"""From a file or pasted text, in any format and encoding, to sheets."""
