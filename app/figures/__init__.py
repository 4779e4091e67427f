"""Figures and animations: a request becomes pages, and a page becomes a file in any format."""
