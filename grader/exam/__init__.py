"""Problems and rubrics: from YAML to a solved exam."""
