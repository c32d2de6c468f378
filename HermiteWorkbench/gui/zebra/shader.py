"""Shades surfaces as a mirror inside a striped sphere, pixel by pixel."""

from math import cos, radians, sin

from pivy import coin

# GLSL 1.10, which every OpenGL that runs FreeCAD has, software renderers included.
# The eye stands at a finite distance even in an orthographic view: otherwise a plane would show
# one flat colour, and no stripe would cross its joints.
_VERTEX = """
uniform vec3 centre;
uniform vec3 eyeOffset;
varying vec3 normal;
varying vec3 sight;
void main() {
    vec3 eye = vec3(gl_ModelViewMatrix * vec4(centre, 1.0));
    eye.z += length(gl_ModelViewMatrix * vec4(eyeOffset, 0.0));
    gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
    sight = vec3(gl_ModelViewMatrix * gl_Vertex) - eye;
    normal = gl_NormalMatrix * gl_Normal;
    gl_Position = ftransform();
}
"""
_FRAGMENT = """
uniform vec3 axis;
uniform float width;
varying vec3 normal;
varying vec3 sight;
void main() {
    vec3 n = normalize(normal);
    float stripes = acos(clamp(dot(reflect(normalize(sight), n), axis), -1.0, 1.0)) / width;
    float wave = abs(mod(stripes, 2.0) - 1.0) - 0.5;
    float light = clamp(0.5 + wave / max(fwidth(stripes), 1e-6), 0.0, 1.0);
    gl_FragColor = vec4(vec3(mix(0.08, 0.62 + 0.33 * abs(n.z), light)), 1.0);
}
"""
# The eye's distance, in diagonals of the shape. Nearer gives more stripes on flat faces.
EYE_DISTANCE = 0.9


class Shader:
    """The `node` that stripes the shapes after it."""

    def __init__(self) -> None:
        self.node = coin.SoShaderProgram()
        vertex, fragment = coin.SoVertexShader(), coin.SoFragmentShader()
        self._uniforms = {}
        for number, (stage, source, names) in enumerate(
            [(vertex, _VERTEX, ("centre", "eyeOffset")), (fragment, _FRAGMENT, ("axis", "width"))]
        ):
            stage.sourceType = coin.SoShaderObject.GLSL_PROGRAM
            stage.sourceProgram = source
            for place, name in enumerate(names):
                kind = coin.SoShaderParameter1f if name == "width" else coin.SoShaderParameter3f
                self._uniforms[name] = uniform = kind()
                uniform.name = name
                stage.parameter.set1Value(place, uniform)
            self.node.shaderObject.set1Value(number, stage)

    def set_stripes(self, width: float, direction: float) -> None:
        """Sets the angle that one stripe covers, and their slope on the screen, in degrees."""
        self._uniforms["width"].value = radians(width)
        self._uniforms["axis"].value.setValue(-sin(radians(direction)), cos(radians(direction)), 0)

    def set_bounds(self, centre: tuple[float, float, float], diagonal: float) -> None:
        """Places the eye for a shape of this size."""
        self._uniforms["centre"].value.setValue(*centre)
        self._uniforms["eyeOffset"].value.setValue(0, 0, EYE_DISTANCE * diagonal)
