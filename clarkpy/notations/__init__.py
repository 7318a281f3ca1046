"""The parsers of rule notations. Each gives a `ruleset.RuleSet`."""
