"""What all share: the checked matrix, states, errors, the checks at the door, and wording."""
