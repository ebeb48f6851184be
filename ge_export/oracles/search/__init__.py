"""What all searches share: Grover's iteration, the cost of a whole attack, and running it in qdk."""
