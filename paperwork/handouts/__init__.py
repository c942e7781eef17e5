"""What is printed to be handed out: tags, posters and casualty cards."""
