"""The blend method "Fair": the least variation of curvature, on few poles."""
