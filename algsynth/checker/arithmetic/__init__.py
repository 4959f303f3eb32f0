"""The checker's own exact numbers, roots and linear algebra. No kinematics."""
