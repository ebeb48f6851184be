"""Files and other toolkits. Readers share no code with writers, so that a round trip checks both."""
