"""Teaching: scenario → risk → curves → figures and sentences; and the story."""
