"""The named places of a scene: choosing, adding, moving and closing one."""
