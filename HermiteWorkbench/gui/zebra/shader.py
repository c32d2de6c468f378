"""Shades surfaces as a mirror inside a striped sphere, pixel by pixel."""

from math import cos, radians, sin

from pivy import coin

# GLSL 1.10, which every OpenGL that runs FreeCAD has, software renderers included.
# The line of sight fans out over the screen even in an orthographic view: otherwise a plane would
# show one flat colour. It depends on nothing but the pixel, so stripes run on between objects.
_VERTEX = """
varying vec3 normal;
varying vec3 screen;
void main() {
    gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
    gl_Position = ftransform();
    normal = gl_NormalMatrix * gl_Normal;
    screen = gl_Position.xyw;
    screen.x *= gl_ProjectionMatrix[1][1] / gl_ProjectionMatrix[0][0];
}
"""
_FRAGMENT = """
uniform vec3 axis;
uniform float width;
uniform float eyeDistance;
varying vec3 normal;
varying vec3 screen;
// Stripes a pixel. It keeps the division finite where the reflection does not change.
const float LEAST_RATE = 1e-6;
void main() {
    vec3 sight = vec3(screen.xy / screen.z, -eyeDistance);
    vec3 n = normalize(normal);
    float stripes = acos(clamp(dot(reflect(normalize(sight), n), axis), -1.0, 1.0)) / width;
    float wave = abs(mod(stripes, 2.0) - 1.0) - 0.5;
    float light = clamp(0.5 + wave / max(fwidth(stripes), LEAST_RATE), 0.0, 1.0);
    gl_FragColor = vec4(vec3(mix(0.08, 0.62 + 0.33 * abs(n.z), light)), 1.0);
}
"""
# The eye's distance, in half heights of the view. Nearer gives more stripes on flat faces.
EYE_DISTANCE = 1.6


class Shader:
    """The `node` that stripes the shapes after it."""

    def __init__(self) -> None:
        self.node = coin.SoShaderProgram()
        vertex, fragment = coin.SoVertexShader(), coin.SoFragmentShader()
        self._uniforms = {}
        for number, (stage, source) in enumerate([(vertex, _VERTEX), (fragment, _FRAGMENT)]):
            stage.sourceType = coin.SoShaderObject.GLSL_PROGRAM
            stage.sourceProgram = source
            self.node.shaderObject.set1Value(number, stage)
        for place, name in enumerate(("axis", "width", "eyeDistance")):
            kind = coin.SoShaderParameter3f if name == "axis" else coin.SoShaderParameter1f
            self._uniforms[name] = uniform = kind()
            uniform.name = name
            fragment.parameter.set1Value(place, uniform)
        self._uniforms["eyeDistance"].value = EYE_DISTANCE

    def set_stripes(self, width: float, direction: float) -> None:
        """Sets the angle that one stripe covers, and their slope on the screen, in degrees."""
        self._uniforms["width"].value = radians(width)
        self._uniforms["axis"].value.setValue(-sin(radians(direction)), cos(radians(direction)), 0)
