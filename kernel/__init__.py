"""The geometry, on numpy and scipy alone. Import it as `HermiteWorkbench.kernel`."""
