"""First-run set-up from a checkout, and the builds for computers that have no Python."""
