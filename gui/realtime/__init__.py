"""The Real time page: what each unit must do now."""
