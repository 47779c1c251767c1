"""What all the models are made with: meshes, shapes, materials, and the files that hold them."""
