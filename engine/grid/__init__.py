"""The network, its outages and its flow sensitivities."""
