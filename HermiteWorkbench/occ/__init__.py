"""Conversion to and from OpenCASCADE: edges, wires and surfaces."""
