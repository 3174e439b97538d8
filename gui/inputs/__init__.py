"""The Inputs page, where a study is built, checked and saved."""
