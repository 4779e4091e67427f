"""The actions of the menus, a module to a menu."""
