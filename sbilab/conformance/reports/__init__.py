"""The verdict, as JSON, JUnit XML, HTML and in the terminal. All come from one document."""
