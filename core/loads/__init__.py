"""What things weigh, and where their weight lands."""
