"""What all formats have in common: the gates of files as gates of the IR, on numbered qubits."""
