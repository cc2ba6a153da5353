"""The picture of the map: it stacks the layers and finds what lies under the pointer."""
