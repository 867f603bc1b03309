"""Draws through PyOpenGL, which opens OpenGL with ctypes and asks for errors after each call."""
import importlib
import os
from pathlib import Path

GL = importlib.import_module("OpenGL.GL")  # It has no type annotations to import.
GLUT = importlib.import_module("OpenGL.GLUT")
WIDTH, HEIGHT, FRAMES = 64, 48, 3


def save_frame(frame: int) -> None:
    """As scene.h does."""
    if folder := os.environ.get("HAZARD_FRAMES"):
        pixels = GL.glReadPixels(0, 0, WIDTH, HEIGHT, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
        Path(folder, f"{frame}.rgba").write_bytes(f"{WIDTH} {HEIGHT}\n".encode() + bytes(pixels))


def main() -> None:
    GLUT.glutInit()
    GLUT.glutInitDisplayMode(GLUT.GLUT_RGB | GLUT.GLUT_DOUBLE)
    GLUT.glutInitWindowSize(WIDTH, HEIGHT)
    GLUT.glutCreateWindow(b"")
    GL.glEnable(GL.GL_LIGHTING)
    GL.glEnable(GL.GL_LIGHT0)
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    for frame in range(FRAMES):
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        GL.glMaterialfv(GL.GL_FRONT, GL.GL_DIFFUSE, [0.9, 0.4 * frame, 0.1, 1])
        GL.glVertexPointer(2, GL.GL_FLOAT, 0, [-0.5, -0.5, 0.5, -0.5, 0.25 * frame, 0.5])
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3)
        save_frame(frame)
        GLUT.glutSwapBuffers()


main()
