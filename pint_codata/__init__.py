from .data.adjustment import definition_file
from .data.names import years
from .registries import CodataRegistry, registry
from .units.loading import install
