"""Carries uncertainty through any function: by its derivatives, or by drawing its inputs."""
