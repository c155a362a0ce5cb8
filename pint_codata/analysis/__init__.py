"""What is built on the registries: covariances, budgets, comparisons and identification."""
